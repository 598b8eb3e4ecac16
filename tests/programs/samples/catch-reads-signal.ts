// The catch reads a signal to tell which step failed.
function signal<T>(value: T) { return Object.assign(() => value, { set(next: T) { value = next; } }); }
class Upload {
  uploading = signal(false);
  async run(send: () => Promise<void>, confirm: () => void) {
    try {
      this.uploading.set(true);
      await send();
      this.uploading.set(false);
      confirm();
    } catch {
      console.log(this.uploading() ? "upload failed" : "confirmation failed");
    }
  }
}
void new Upload().run(() => Promise.reject(new Error("offline")), () => {});
export {};
