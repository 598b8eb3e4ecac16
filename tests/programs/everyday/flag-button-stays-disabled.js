// After a failure the handler removes the form, and a reset behind it would find no button.
const form = { button: { disabled: false } };
async function post(body) { if (!body) throw new Error("session expired"); }
function signOut() { form.button = null; console.log("signed out"); }
exports.submit = async function (body) {
  form.button.disabled = true;
  try {
    await post(body);
    form.button.disabled = false;
  } catch (error) {
    signOut();
  }
};
exports.submit("a").then(() => exports.submit("")).then(() => console.log("end"));
