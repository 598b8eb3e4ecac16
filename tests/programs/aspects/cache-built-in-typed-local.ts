// The value is built in a local with a type, and in one case stored with a cast.
type Codec = { size: number };
function fill(target: Partial<Codec>) { target.size = 2; console.log("fill"); }
let plain: Codec | undefined;
export function plainCodec(): Codec {
  if (!plain) {
    const made: Codec = { size: 0 };
    fill(made);
    plain = made;
  }
  return plain;
}
let cast: Codec | undefined;
export function castCodec(): Codec {
  if (!cast) {
    const made: Partial<Codec> = {};
    fill(made);
    cast = made as Codec;
  }
  return cast;
}
console.log(plainCodec() === plainCodec(), castCodec() === castCodec());
