<!-- The numbers 1 to 16, with the same sum in each row, column and diagonal. 880 solutions up to symmetry. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4][4]"> 1..16 </array>
  </variables>
  <constraints>
    <allDifferent id="numbers"> x[][] </allDifferent>
    <group id="line">
      <sum>
        <list> %... </list>
        <condition> (eq,34) </condition>
      </sum>
      <args> x[0][] </args>
      <args> x[1][] </args>
      <args> x[2][] </args>
      <args> x[3][] </args>
      <args> x[][0] </args>
      <args> x[][1] </args>
      <args> x[][2] </args>
      <args> x[][3] </args>
      <args> x[0][0] x[1][1] x[2][2] x[3][3] </args>
      <args> x[0][3] x[1][2] x[2][1] x[3][0] </args>
    </group>
    <group id="oriented">
      <intension> lt(%0,%1) </intension>
      <args> x[0][0] x[0][3] </args>
      <args> x[0][0] x[3][3] </args>
      <args> x[0][3] x[3][0] </args>
    </group>
  </constraints>
</instance>
