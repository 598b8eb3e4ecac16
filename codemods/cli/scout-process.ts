import { withReliance } from "../../rules/project/reliance";
import { type Subject, isClean } from "../first-look";
import type { Sighting } from "./scouts";

function look(subject: Subject): Sighting {
  if (!subject.isTraced) return isClean(subject);
  const [clean, reliance] = withReliance(subject.file, () => isClean(subject));
  return clean && reliance;
}

process.on("message", (subjects: Subject[]) => {
  process.send?.(subjects.map(look));
});
