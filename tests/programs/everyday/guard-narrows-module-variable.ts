// The guard narrows a module's variable for the body.
let socket: { send(text: string): void } | null = null;
export function connect() { socket = { send: console.log }; }
export function ping() {
  if (!socket) return;
  socket.send("ping");
}
export function join(room: string) {
  if (!socket) return;
  socket.send(room);
}
export function leave() {
  if (!socket) return;
  socket.send("leave");
}
ping();
connect();
join("a");
