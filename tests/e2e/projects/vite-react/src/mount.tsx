import { createRoot } from "react-dom/client";
import { SaveButton } from "./SaveButton";

export function mountApp(): void {
  createRoot(document.body.appendChild(document.createElement("main"))).render(<SaveButton />);
}
