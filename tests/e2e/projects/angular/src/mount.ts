import { bootstrapApplication } from "@angular/platform-browser";
import { SaveButton } from "./save-button";

export async function mountApp(): Promise<void> {
  document.body.append(document.createElement("app-save"));
  await bootstrapApplication(SaveButton);
}
