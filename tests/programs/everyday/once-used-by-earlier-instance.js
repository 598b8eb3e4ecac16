// An object made above the declaration calls the function from its constructor.
let loaded = false;
class Theme {
  constructor() { loadFonts(); }
}
const theme = new Theme();
function loadFonts() {
  if (loaded) return;
  loaded = true;
  console.log("fonts");
}
console.log(theme instanceof Theme);
module.exports = { Theme };
