// A call without an argument shares its result with one that spells the default out.
const formats = new Map();
function formatFor(locale = "en") {
  let format = formats.get(locale);
  if (!format) {
    format = { locale };
    formats.set(locale, format);
  }
  return format;
}
module.exports = { formatFor };
console.log(formatFor() === formatFor("en"));
