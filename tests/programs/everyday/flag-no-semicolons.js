// Without semicolons, a hoisted pattern or a moved line could join its neighbour.
let loading = false
const get = async (id) => { if (!id) throw new Error('no id'); return [id, { name: 'n' }] }
async function show (id) {
  if (loading) return
  loading = true
  const [first, meta] = await get(id)
  const { name } = meta
  const query = `select
    ${name}`
  loading = false
  ;[first, name].forEach((part) => console.log(part))
  console.log(query)
}
show(1)
module.exports = { show }
