// The work releases the permit itself when it fails, so a new finally would release it twice.
class Permits { free = 1; acquire() { this.free--; } release() { this.free++; } }
async function upload(permits: Permits) {
  try { await Promise.reject(new Error("offline")); } catch (error) { permits.release(); throw error; }
}
export function other(permits: Permits, work: () => void) {
  permits.acquire();
  try { work(); } finally { permits.release(); }
}
export async function job(permits: Permits) {
  permits.acquire();
  await upload(permits);
  permits.release();
}
const permits = new Permits();
job(permits).catch(() => console.log("free", permits.free));
