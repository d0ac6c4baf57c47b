import { type Listing, listInstances } from '@cutover/systemd';
import { InstanceCommand } from '../../instances/instance-command.js';
import { plain, table } from '../../print/text.js';

export default class List extends InstanceCommand<typeof List, Listing[]> {
  static override summary = "List this host's instances, and whether they run.";

  protected execute(): Promise<Listing[]> {
    return listInstances(this.layout, this.flags.instance);
  }

  protected describe(instances: Listing[]): string {
    if (instances.length === 0) return 'There is no instance. Add one with "cutover instance add".';
    const rows = instances.map(({ name, state, enabled, user, configPath }) =>
      [name, state, enabled === null ? null : enabled ? 'yes' : 'no', user, configPath].map((cell) =>
        plain(cell ?? '?'),
      ),
    );
    return table(['INSTANCE', 'STATE', 'AT BOOT', 'USER', 'CONFIG'], rows);
  }
}
