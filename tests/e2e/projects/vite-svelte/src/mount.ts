import { mount } from "svelte";
import SaveButton from "./SaveButton.svelte";

export function mountApp(): void {
  mount(SaveButton, { target: document.body });
}
