// The guarded parameter has another place in each method.
class Notes {
  add(text: string) {
    if (text.trim() === "") return;
    console.log("add", text);
  }
  edit(id: number, text: string) {
    if (text.trim() === "") return;
    console.log("edit", id, text);
  }
  static tag(this: void, id: number, text: string) {
    if (text.trim() === "") return;
    console.log("tag", id, text);
  }
  reply(this: Notes, id: number, to: number, text: string) {
    if (text.trim() === "") return;
    console.log("reply", id, to, text);
  }
}
const notes = new Notes();
for (const text of [" ", "x"]) { notes.add(text); notes.edit(1, text); Notes.tag(2, text); notes.reply(3, 4, text); }
