// A blank check moves into `skipIf`, and `forEach` passes more arguments than it tests.
function setName(name: string) {
  if (!name.trim()) return;
  console.log("name", name);
}
function setCity(city: string) {
  if (!city.trim()) return;
  console.log("city", city);
}
function setStreet(street: string, floor = 1) {
  if (!street.trim()) return;
  console.log("street", street, floor);
}
["a", " "].forEach(setName);
["", "b"].forEach(setCity);
["c", ""].forEach(setStreet);
