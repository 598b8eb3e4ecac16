import { type Node, T } from "../syntax/ast";
import type { Cache } from "./caches";

export function argumentOf(type: Node | null | undefined, index: number): Node | undefined {
  return type && "typeArguments" in type ? type.typeArguments?.params[index] : undefined;
}

/** The type that the slot is declared to hold. */
export function slotType({ home: { declaration, initial }, slot }: Cache): Node | undefined {
  const named = declaration?.type === T.VariableDeclarator ? declaration.id : declaration;
  const type = named?.typeAnnotation?.typeAnnotation;
  return slot.key ? (argumentOf(type, 1) ?? argumentOf(initial, 1)) : type;
}
