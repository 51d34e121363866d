<!-- An easy part, declared first, hides a small impossible one: four neighbours with three colours. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="easy" size="[12]"> 0..2 </array>
    <array id="hard" size="[4]"> 0..2 </array>
  </variables>
  <constraints>
    <slide id="chain">
      <list> easy[] </list>
      <intension> ne(%0,%1) </intension>
    </slide>
    <group id="clash">
      <extension>
        <list> %0 %1 </list>
        <conflicts> (0,0)(1,1)(2,2) </conflicts>
      </extension>
      <args> hard[0] hard[1] </args>
      <args> hard[0] hard[2] </args>
      <args> hard[0] hard[3] </args>
      <args> hard[1] hard[2] </args>
      <args> hard[1] hard[3] </args>
      <args> hard[2] hard[3] </args>
    </group>
  </constraints>
</instance>
