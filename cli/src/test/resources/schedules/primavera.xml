<?xml version="1.0" encoding="UTF-8"?>
<APIBusinessObjects>
  <Project>
    <Id>P</Id>
    <Activity><ObjectId>1</ObjectId><Id>A1</Id><Name>Dig</Name><Type>Task Dependent</Type><PlannedDuration>16</PlannedDuration></Activity>
    <Activity><ObjectId>2</ObjectId><Id>A2</Id><Name>Pour</Name><Type>Task Dependent</Type><PlannedDuration>24</PlannedDuration></Activity>
    <Relationship>
      <PredecessorActivityObjectId>1</PredecessorActivityObjectId>
      <SuccessorActivityObjectId>2</SuccessorActivityObjectId>
      <Type>Finish to Start</Type>
      <Lag>0</Lag>
    </Relationship>
  </Project>
</APIBusinessObjects>
