# A clothing brand's order for a batch of raincoats: fabric and zips come from two suppliers,
# a factory sews, and a haulier delivers. This is the model that `hasten demo` runs.
# The figures are made up.
name: raincoat
kind: expedite
period: 1d

due: 22                 # days, unless an order's `opened` event gives its own due time
costs:
  waiting: 6            # for each day that the order ties up money
  late: 150             # for each day past the due date
  budget: 130           # the most that one day's efforts may cost together

# Work in a factory. The first effort is the usual one.
efforts:
  - name: run
    cost: 10
    progress: {0: 1, 1: 2, 2: 2}    # units a day: none on one day in five
  - name: expedite
    cost: 45
    progress: {2: 2, 3: 1}

activities:
  - {id: weaving, length: 6}
  - {id: dyeing, length: 4, after: [weaving]}
  - {id: zip-making, length: 4}

  # A leg that reports only its end has a `duration` instead of a `length`.
  - id: zip-freight
    after: [zip-making]
    duration: {4: 5, 5: 3, 7: 1, 10: 1}   # usually four days, and ten if customs holds it
    pause: false
    efforts: &transport
      - {name: ship, cost: 0, progress: 1}
      - {name: rush, cost: 40, progress: 2}

  - id: sewing
    length: 12
    after: [dyeing, zip-freight]
    efforts:
      - name: run
        cost: 20
        progress: {1: 1, 2: 1}
        progressFrom: {4: {1: 1, 2: 2, 3: 2}}   # the line speeds up once it has learnt the style
      - name: expedite
        cost: 75
        progress: {3: 1, 4: 1}

  - {id: inspection, length: 1, after: [sewing]}
  - id: delivery
    after: [inspection]
    duration: {min: 2, likely: 3, max: 6}   # a three-point estimate
    pause: false
    efforts: *transport
