// A wrapper that also takes `undefined` changes what is derived from the function's type.
function setName(name: string) {
  if (!name.trim()) return;
  console.log("name", name);
}
function setCity(city: string) {
  if (!city.trim()) return;
  console.log("city", city);
}
function setZip(zip: string) {
  if (!zip.trim()) return;
  console.log("zip", zip);
}
function shout(...[text]: Parameters<typeof setName>) { setName(text.toUpperCase()); }
const setters = { setName, setCity, setZip };
setters.setCity = (city) => console.log(city.length);
shout("a");
setters.setCity("abc");
