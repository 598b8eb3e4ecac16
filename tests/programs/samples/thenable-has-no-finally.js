// A deferred object has then() and no finally(), so a reset that moves there crashes.
const view = { loading: false };
function load(request) {
  view.loading = true;
  request().then((text) => {
    console.log(text);
    view.loading = false;
  }, (error) => console.log(error));
}
load(() => ({ then(done) { done("page"); return { then() {} }; } }));
console.log(view.loading);
