// Callers give a type argument that appears only in the result.
let reading = false;
function read<T = unknown>(text: string): T | undefined {
  if (reading) return;
  reading = true;
  try {
    return JSON.parse(text) as T;
  } finally {
    reading = false;
  }
}
console.log(read<{ a: number }>('{"a":1}')?.a, read("2"));
