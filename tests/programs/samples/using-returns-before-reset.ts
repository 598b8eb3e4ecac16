// With `using`, the return reads the variable before the clean-up has set it.
export function step(work: (isActive: () => boolean) => void) {
  let active = false;
  active = true;
  try {
    work(() => active);
  } finally {
    active = false;
  }
  return active;
}
console.log(step(() => {}));
