// The flag stays up while a retry is pending. Lowered in .finally(), it lets a second caller in.
let attempts = 0;
let syncing = false;
async function send() { if (++attempts === 1) throw new Error("offline"); }
function retry() { send().then(() => { console.log("sent on retry"); syncing = false; }); }
export function sync(who: string) {
  if (syncing) return console.log(who, "turned away");
  syncing = true;
  send().then(() => {
    console.log("sent for", who);
    syncing = false;
  }).catch(() => {
    setTimeout(retry, 20);
  });
}
sync("first");
setTimeout(() => sync("second"), 1);
