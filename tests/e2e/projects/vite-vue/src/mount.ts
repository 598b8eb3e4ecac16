import { createApp } from "vue";
import SaveButton from "./SaveButton.vue";

export function mountApp(): void {
  createApp(SaveButton).mount(document.body);
}
