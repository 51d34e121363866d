<instance format="XCSP3" type="CSP">
  <variables>
    <var id="a"> 1..3 </var>
    <var id="b"> 1..3 </var>
    <var id="c"> 1..3 </var>
  </variables>
  <constraints>
    <intension id="ab"> gt(a,b) </intension>
    <intension id="bc"> gt(b,c) </intension>
  </constraints>
</instance>
