import { mountApp } from "./mount";
import { tryPage } from "./page";

void Promise.resolve(mountApp()).then(tryPage);
