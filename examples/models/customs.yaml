# A container at the border. Each action is taken once a day, and its cost includes the day's demurrage.
name: customs
kind: ssp
period: 1d
start: arrived
goal: released
states:
  arrived:
    file: {cost: 120, to: {arrived: 2, queried: 3, inspection: 1, released: 4}}
    use-broker: {cost: 260, to: {queried: 1, inspection: 1, released: 8}}
  queried:
    answer: {cost: 120, to: {queried: 6, inspection: 2, released: 2}}
    post-bond: {cost: 450, to: released}
  inspection:
    queue: {cost: 120, to: {inspection: 3, released: 1}}
    book-slot: {cost: 300, to: {inspection: 1, released: 1}}
