import assert from "node:assert/strict";
import { test } from "node:test";
import { discard, parseBackup, restore } from "../src/backup.js";
import { NoteList } from "../src/note-list.js";
import { Sync } from "../src/sync.js";

test("blank notes and blank queries are ignored", () => {
  const list = new NoteList();
  for (const text of ["milk", " ", undefined, "eggs"]) list.add(text);
  list.remove("eggs");
  assert.deepEqual([list.all, list.search("il"), list.search(" ")], [["milk"], ["milk"], []]);
});

test("a listener may add a note without being called again", () => {
  const list = new NoteList();
  list.onChange(() => {
    list.add("edited");
  });
  list.add("milk");
  assert.deepEqual(list.all, ["milk", "edited"]);
});

test("a restore notifies once, and so does its undoing", () => {
  const list = new NoteList();
  const sizes: number[] = [];
  list.onChange((notes) => sizes.push(notes.length));
  restore(list, ['["a", "b"]', '["c"]']);
  discard(list, '["a", "b"]');
  assert.deepEqual(sizes, [3, 1]);
});

test("a damaged backup is named as such", () => {
  assert.throws(() => parseBackup("{"), /The backup is damaged/);
});

test("overlapping saves upload once", async () => {
  const list = new NoteList();
  let uploads = 0;
  const sync = new Sync(list, { upload: async () => void (uploads += 1) });
  sync.watch();
  list.add("milk");
  assert.equal(sync.unsaved, true);
  await Promise.all([sync.save(), sync.save()]);
  assert.deepEqual([uploads, sync.unsaved], [1, false]);
});
