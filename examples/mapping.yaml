# Turns what devices and partners send into events for the bicycle model.
# Try it: ./hasten replay examples/models examples/sensors.jsonl --mapping examples/mapping.yaml
sensors:
  # A counter with its target: {"ts": 1772526600, "count": 48, "target": 240} on shop/PO-17/frame/count.
  - topic: shop/{order}/{activity}/count
    event: {type: progress, order: "{order}", activity: "{activity}", time: /ts, done: /count, of: /target}

  # A bare percentage: 40. It has no time, so it counts as of its arrival.
  - topic: shop/{order}/{activity}/percent
    event: {type: progress, order: "{order}", activity: "{activity}", percent: .}

  # A scan at a station's exit: {"code": "PO-17", "station": "W2", "side": "out"}.
  - topic: scanners/+
    when: {/side: out}
    event:
      type: completed
      order: /code
      time: /ts
      activity: {from: /station, table: {W1: frame, W2: wheels, P1: paint}}

epcis:
  transaction: po                     # the business transaction that names the order
  steps:
    - {step: shipping, event: {type: started, activity: ship-gears}}
    - {step: receiving, event: {type: completed, activity: ship-gears}}
