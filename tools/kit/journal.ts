/** From a worker's own records: each time that one started while another had not yet exited. */
export function overlaps(entries) {
  const running = new Set();
  return entries.filter(({ event, pid }) => {
    if (event === 'exiting') running.delete(pid);
    return event === 'started' && running.add(pid).size > 1;
  });
}
