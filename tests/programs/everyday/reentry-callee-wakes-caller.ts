// The awaited helper ends with an event, and who waits for it calls again just after the release.
import { EventEmitter } from "node:events";
const bus = new EventEmitter();
async function upload(id: number) {
  await new Promise((resolve) => setTimeout(resolve, 1));
  console.log("uploaded", id);
  bus.emit("uploaded");
}
class Sync {
  private saving = false;
  async save(id: number): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    try {
      await upload(id);
    } finally {
      this.saving = false;
    }
  }
}
async function nextUpload() {
  await new Promise((resolve) => bus.once("uploaded", resolve));
}
const sync = new Sync();
void sync.save(1);
void nextUpload().then(() => sync.save(2));
