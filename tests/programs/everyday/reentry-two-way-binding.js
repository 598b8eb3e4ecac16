// Two functions share a flag, and must go on shutting each other out.
let syncing = false;
const setCelsius = (value) => {
  if (syncing) return;
  syncing = true;
  try {
    console.log("C", value);
    setFahrenheit(value * 1.8 + 32);
  } finally {
    syncing = false;
  }
};
const setFahrenheit = (value) => {
  if (syncing) return;
  syncing = true;
  try {
    console.log("F", value);
    setCelsius((value - 32) / 1.8);
  } finally {
    syncing = false;
  }
};
setCelsius(100);
setFahrenheit(32);
module.exports = { setCelsius };
