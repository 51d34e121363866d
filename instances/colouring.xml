<instance format="XCSP3" type="CSP">
  <variables>
    <array id="colour" size="[4]"> 1..3 </array>
  </variables>
  <constraints>
    <allDifferent> colour[0] colour[1] colour[2] </allDifferent>
    <allDifferent> colour[1] colour[2] colour[3] </allDifferent>
    <intension> gt(colour[3],colour[1]) </intension>
  </constraints>
</instance>
