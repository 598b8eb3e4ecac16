import { type Subject, isClean } from "../first-look";

process.on("message", (subjects: Subject[]) => {
  process.send?.(subjects.map(isClean));
});
