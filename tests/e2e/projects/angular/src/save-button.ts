import { Component, signal } from "@angular/core";

@Component({
  selector: "app-save",
  template: `<button [disabled]="saving()" (click)="onClick()">Save</button>`,
})
export class SaveButton {
  protected readonly saving = signal(false);

  async save(): Promise<void> {
    this.saving.set(true);
    await fetch("/notes", { method: "POST" });
    this.saving.set(false);
  }

  protected onClick(): void {
    this.save().catch(console.debug);
  }
}
