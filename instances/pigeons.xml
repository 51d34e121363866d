<!-- Nine pigeons in eight holes. Unsatisfiable, but pairwise differences take long to see it. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="hole" size="[9]"> 1..8 </array>
  </variables>
  <constraints>
    <group id="apart">
      <intension> ne(%0,%1) </intension>
      <args> hole[0] hole[1] </args>
      <args> hole[0] hole[2] </args>
      <args> hole[0] hole[3] </args>
      <args> hole[0] hole[4] </args>
      <args> hole[0] hole[5] </args>
      <args> hole[0] hole[6] </args>
      <args> hole[0] hole[7] </args>
      <args> hole[0] hole[8] </args>
      <args> hole[1] hole[2] </args>
      <args> hole[1] hole[3] </args>
      <args> hole[1] hole[4] </args>
      <args> hole[1] hole[5] </args>
      <args> hole[1] hole[6] </args>
      <args> hole[1] hole[7] </args>
      <args> hole[1] hole[8] </args>
      <args> hole[2] hole[3] </args>
      <args> hole[2] hole[4] </args>
      <args> hole[2] hole[5] </args>
      <args> hole[2] hole[6] </args>
      <args> hole[2] hole[7] </args>
      <args> hole[2] hole[8] </args>
      <args> hole[3] hole[4] </args>
      <args> hole[3] hole[5] </args>
      <args> hole[3] hole[6] </args>
      <args> hole[3] hole[7] </args>
      <args> hole[3] hole[8] </args>
      <args> hole[4] hole[5] </args>
      <args> hole[4] hole[6] </args>
      <args> hole[4] hole[7] </args>
      <args> hole[4] hole[8] </args>
      <args> hole[5] hole[6] </args>
      <args> hole[5] hole[7] </args>
      <args> hole[5] hole[8] </args>
      <args> hole[6] hole[7] </args>
      <args> hole[6] hole[8] </args>
      <args> hole[7] hole[8] </args>
    </group>
  </constraints>
</instance>
