# Parcel tracking from EasyPost's webhooks, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/easypost.json --mapping examples/mappings/easypost.yaml
# Each message repeats the parcel's whole history. That makes the same events again, which change nothing.
feeds:
  - name: easypost scans
    when: &tracker {result.object: Tracker}
    each: {scan: result.tracking_details}
    event:
      order: = result.tracking_code     # an order names it in its `references`
      time: = scan.datetime
      activity: deliver
    rules:
      - {when: {scan.status: [in_transit, out_for_delivery]}, event: {type: started}}
      - {when: {scan.status: delivered}, event: {type: completed}}

  - name: easypost estimate
    when: [*tracker, result.est_delivery_date, result.status != 'delivered']
    event:
      order: = result.tracking_code
      type: estimated
      activity: deliver
      time: = result.updated_at
      end: {time: result.est_delivery_date, endOfDay: true}     # a date comes as its midnight, and holds all day
