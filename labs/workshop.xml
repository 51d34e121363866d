<instance format="XCSP3" type="COP">
  <!-- Six jobs share a crew of four. Finish them as early as possible. -->
  <variables>
    <array id="start" size="[6]"> 0..14 </array>
    <var id="end"> 0..16 </var>
  </variables>
  <constraints>
    <cumulative id="crew">
      <origins> start[] </origins>
      <lengths> 5 3 4 2 3 4 </lengths>
      <heights> 2 3 1 2 2 2 </heights>
      <condition> (le,4) </condition>
    </cumulative>
    <group id="after">
      <intension> le(add(%0,%1),%2) </intension>
      <args> start[0] 5 start[3] </args>
      <args> start[1] 3 start[4] </args>
      <args> start[2] 4 start[5] </args>
      <args> start[3] 2 end </args>
      <args> start[4] 3 end </args>
      <args> start[5] 4 end </args>
    </group>
  </constraints>
  <objectives>
    <minimize> end </minimize>
  </objectives>
</instance>
