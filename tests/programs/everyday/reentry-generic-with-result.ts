// A wrapper with options could lose a type parameter, or widen the result.
let saving = false;
export async function save<T extends { id: number }>(row: T, tag?: string): Promise<T | null> {
  if (saving) return null;
  saving = true;
  try {
    await new Promise((resolve) => setTimeout(resolve, 1));
    console.log("saved", row.id, tag);
    return { ...row };
  } finally {
    saving = false;
  }
}
void save({ id: 1, name: "a" }).then((row) => console.log(row?.name));
void save({ id: 2 }).then(console.log);
