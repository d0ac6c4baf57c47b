/** Cutover sets the variable to the port of this release's own broker. */
export async function askBroker(path, body) {
  const response = await fetch(`http://127.0.0.1:${process.env.CUTOVER_BROKER_PORT}/${path}`, { method: 'POST', body });
  return response.json();
}
