<!-- Each bit is in two triples, so the triples cannot be even but for one. Unsatisfiable. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="b" size="[30]"> 0 1 </array>
  </variables>
  <constraints>
    <group id="even">
      <extension>
        <list> %0 %1 %2 </list>
        <supports> (0,0,0)(0,1,1)(1,0,1)(1,1,0) </supports>
      </extension>
      <args> b[4] b[18] b[24] </args>
      <args> b[4] b[12] b[27] </args>
      <args> b[5] b[15] b[21] </args>
      <args> b[10] b[16] b[22] </args>
      <args> b[9] b[19] b[29] </args>
      <args> b[7] b[10] b[28] </args>
      <args> b[1] b[2] b[9] </args>
      <args> b[6] b[14] b[23] </args>
      <args> b[13] b[24] b[29] </args>
      <args> b[2] b[8] b[13] </args>
      <args> b[0] b[6] b[20] </args>
      <args> b[3] b[17] b[18] </args>
      <args> b[12] b[15] b[26] </args>
      <args> b[3] b[5] b[11] </args>
      <args> b[1] b[7] b[25] </args>
      <args> b[0] b[14] b[16] </args>
      <args> b[20] b[26] b[28] </args>
      <args> b[11] b[22] b[25] </args>
      <args> b[8] b[19] b[23] </args>
    </group>
    <extension>
      <list> b[17] b[21] b[27] </list>
      <supports> (0,0,1)(0,1,0)(1,0,0)(1,1,1) </supports>
    </extension>
  </constraints>
</instance>
