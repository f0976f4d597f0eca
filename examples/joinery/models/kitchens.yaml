# Kitchens take longer than doors, and compete with them for the same crew and van.
name: kitchens
kind: expedite
period: 1d
currency: EUR
due: 14
typical: {value: 20000}
shared: {crew: 1, van: 1}
costs:
  late: {value: 1%}
  missed: {value: 3%}
pause: false
activities:
  - id: make
    name: Making
    length: 10
    efforts:
      - {name: regular, cost: 0, progress: {0: 1, 1: 2, 2: 1}}
      - {name: overtime, cost: 60, progress: {2: 2, 3: 1}, uses: {crew: 1}}
  - id: deliver
    name: Delivery
    after: [make]
    duration: {2: 3, 3: 2, 4: 1}
    efforts: [{name: haulier, cost: 0, progress: 1}]
    upgrades: [{name: own-van, fee: 140, duration: 1, uses: {van: 1}}]
