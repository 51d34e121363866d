<!-- Two each of 1 to 7 in a row, with k numbers between the two k. at[k-1] is the first k. 52 solutions. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="row" size="[14]"> 1..7 </array>
    <array id="at" size="[7]"> 0..13 </array>
  </variables>
  <constraints>
    <group id="place">
      <element>
        <list> row[] </list>
        <index> %0 </index>
        <value> %1 </value>
      </element>
      <args> at[0] 1 </args>
      <args> add(at[0],2) 1 </args>
      <args> at[1] 2 </args>
      <args> add(at[1],3) 2 </args>
      <args> at[2] 3 </args>
      <args> add(at[2],4) 3 </args>
      <args> at[3] 4 </args>
      <args> add(at[3],5) 4 </args>
      <args> at[4] 5 </args>
      <args> add(at[4],6) 5 </args>
      <args> at[5] 6 </args>
      <args> add(at[5],7) 6 </args>
      <args> at[6] 7 </args>
      <args> add(at[6],8) 7 </args>
    </group>
  </constraints>
</instance>
