import { useState } from "react";

export function SaveButton() {
  const [saving, setSaving] = useState(false);

  async function save() {
    setSaving(true);
    await fetch("/notes", { method: "POST" });
    setSaving(false);
  }

  return (
    <button disabled={saving} onClick={() => void save().catch(console.debug)}>
      Save
    </button>
  );
}
