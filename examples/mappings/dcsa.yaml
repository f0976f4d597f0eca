# Ocean carriers' events in DCSA Track & Trace 2.2 and 3.0, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/dcsa.json --mapping examples/mappings/dcsa.yaml
feeds:
  - name: dcsa
    each: {event: events || @}          # a 3.0 message holds a list; in 2.2 each event stands alone
    let:
      kind: event.eventClassification || event
      code: kind.transportEventTypeCode || kind.equipmentEventTypeCode || kind.shipmentEventTypeCode
      classifier: kind.eventClassifierCode          # ACT has happened, EST is estimated, PLN is planned
      call: event.transportDetails.transportCall || event.transportCall
      mode: call.modeOfTransport || 'VESSEL'
      port: event.eventLocation.UNLocationCode || call.UNLocationCode || call.location.UNLocationCode
      # A vessel also arrives where the container only changes ships. List those ports in this file.
      role: {from: port, file: transshipment-ports.csv, key: port, column: role, otherwise: end}
      container: event.equipmentReference || event.equipmentDetails.equipmentReference || (event.references[?referenceType=='EQ'].referenceValue)
      booking: event.shipmentDetails.documentReference.reference || (event.documentReferences[?documentReferenceType=='BKG'].documentReferenceValue)
      reported: event.eventUpdatedDateTime || event.eventCreatedDateTime
    event:
      order: = container || booking     # an order names these in its `references`
      time: = event.eventDateTime
    rules:
      - when: event.isRetracted || event.retractedEventID
        ignore: they withdraw an earlier event, which has to be retracted in the control tower
      - when: {classifier: ACT, mode: VESSEL, code: [ARRI, DISC], role: end}
        event: {type: completed, activity: freight}
      - when: {classifier: ACT, mode: VESSEL, code: [DEPA, ARRI, DISC]}
        event: {type: started, activity: freight}
      - when: {classifier: [EST, PLN], mode: VESSEL, code: [ARRI, DISC], role: end}
        event: {type: estimated, activity: freight, time: = reported, end: = event.eventDateTime}
      # What comes before the voyage lasts until the container is on its way.
      - when: {classifier: [EST, PLN], mode: VESSEL, code: [LOAD, DEPA], role: end}
        event: {type: estimated, activity: make, time: = reported, end: = event.eventDateTime}
      - when: [{classifier: ACT, code: LOAD}, call.modeOfTransport == 'VESSEL']
        event: {type: started, activity: freight}
