"use client";

import { useEffect, useState } from "react";
import { tryPage } from "@/page";

export default function Page() {
  const [saving, setSaving] = useState(false);
  useEffect(() => void tryPage(), []);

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
