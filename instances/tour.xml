<!-- The shortest round trip through nine towns; leg[i] leads from town[i] to the next. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="town" size="[9]"> 0..8 </array>
    <array id="leg" size="[9]"> 0..60 </array>
  </variables>
  <constraints>
    <allDifferent id="once"> town[] </allDifferent>
    <intension id="home"> eq(town[0],0) </intension>
    <group id="distance">
      <element>
        <matrix>
          (0,18,16,35,34,32,23,35,35)
          (18,0,6,19,17,14,6,22,21)
          (16,6,0,20,19,20,8,20,20)
          (35,19,20,0,3,14,13,11,8)
          (34,17,19,3,0,11,11,13,11)
          (32,14,20,14,11,0,13,24,21)
          (23,6,8,13,11,13,0,16,15)
          (35,22,20,11,13,24,16,0,3)
          (35,21,20,8,11,21,15,3,0)
        </matrix>
        <index> %0 %1 </index>
        <value> %2 </value>
      </element>
      <args> town[0] town[1] leg[0] </args>
      <args> town[1] town[2] leg[1] </args>
      <args> town[2] town[3] leg[2] </args>
      <args> town[3] town[4] leg[3] </args>
      <args> town[4] town[5] leg[4] </args>
      <args> town[5] town[6] leg[5] </args>
      <args> town[6] town[7] leg[6] </args>
      <args> town[7] town[8] leg[7] </args>
      <args> town[8] town[0] leg[8] </args>
    </group>
  </constraints>
  <objectives>
    <minimize type="sum"> leg[] </minimize>
  </objectives>
</instance>
