# A joinery makes doors and kitchens. All its orders share one overtime crew and one van.
name: doors
kind: expedite
period: 1d
currency: EUR
due: 9
typical: {value: 6000}
shared: {crew: 1, van: 1}               # what the pool has each day
costs:
  late: {value: 1%}                     # for each late day
  missed: {value: 3%}                   # once, if it is late at all
pause: false
activities:
  - id: make
    name: Making
    length: 6
    efforts:
      - {name: regular, cost: 0, progress: {0: 1, 1: 2, 2: 1}}
      - {name: overtime, cost: 40, progress: {2: 2, 3: 1}, uses: {crew: 1}}
  - id: deliver
    name: Delivery
    after: [make]
    duration: {2: 3, 3: 2, 4: 1}
    efforts: [{name: haulier, cost: 0, progress: 1}]
    upgrades: [{name: own-van, fee: 90, duration: 1, uses: {van: 1}}]
