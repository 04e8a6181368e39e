// Where robots can get, by the rule of blotto_core/game/travel.py, so that a click shows it at once.
// Python checks every plan again.

const ROUNDING = 1e-12;
const PLAIN_ROAD = { length: 1, closed: [] };

const roadOf = (tail, headId) => tail.roads.get(headId) ?? PLAIN_ROAD;
const isClosed = (road, player, type) => road.closed.some((force) => force[0] === player && force[1] === type);

class Travel {
  constructor(nodes, { ranges, allowStay, roads }) {
    Object.assign(this, { ranges, allowStay, byId: new Map(nodes.map((node) => [node.id, node])), known: new Map() });
    this.shortest = roads.reduce((least, road) => Math.min(least, road[2]), 1);
  }

  // The ids of the nodes where these robots can end: their own first, if they may stay.
  targets(player, type, source) {
    const others = [...this.ways(player, type, source).keys()].filter((id) => id !== source).sort((a, b) => a - b);
    const node = this.byId.get(source);
    const loop = node.out.includes(source) && !isClosed(roadOf(node, source), player, type);
    return this.allowStay || loop ? [source, ...others] : others;
  }

  // The edges of a shortest way, as pairs of ids.
  path(player, type, source, target) {
    const edges = [];
    for (let id = target; id !== source; id = edges[0][0]) edges.unshift([this.ways(player, type, source).get(id).before, id]);
    return edges;
  }

  ways(player, type, source) {
    const key = `${player} ${type} ${source}`;
    if (this.known.has(key)) return this.known.get(key);
    const limit = this.ranges[player - 1][type] * (1 + ROUNDING);
    const ways = new Map([[source, { distance: 0 }]]);
    const waiting = new Set([source]);
    for (const id of waiting) {
      waiting.delete(id);
      const [node, { distance: covered }] = [this.byId.get(id), ways.get(id)];
      for (const head of covered + this.shortest > limit ? [] : node.out) {
        const road = roadOf(node, head);
        const distance = covered + road.length;
        if (distance > limit || distance >= ways.get(head)?.distance || isClosed(road, player, type)) continue;
        ways.set(head, { distance, before: id });
        waiting.add(head);
      }
    }
    this.known.set(key, ways);
    return ways;
  }
}
