// A wrapper could lose a function's type parameter.
let notifying = false;
function notify<T>(value: T, listener: (value: T) => void): T | undefined {
  if (notifying) return undefined;
  notifying = true;
  try {
    listener(value);
    return value;
  } finally {
    notifying = false;
  }
}
const size: number | undefined = notify("abc", (text) => console.log(text.length, notify(1, console.log)))?.length;
console.log(size);
