<!-- Three colours on a strip of cells, so that neighbours differ. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[3][8]"> 1..3 </array>
  </variables>
  <constraints>
    <slide> <list> x[0][] </list> <intension> ne(%0,%1) </intension> </slide>
    <slide> <list> x[1][] </list> <intension> ne(%0,%1) </intension> </slide>
    <slide> <list> x[2][] </list> <intension> ne(%0,%1) </intension> </slide>
    <slide> <list> x[0][] </list> <list> x[1][] </list> <intension> ne(%0,%1) </intension> </slide>
    <slide> <list> x[1][] </list> <list> x[2][] </list> <intension> ne(%0,%1) </intension> </slide>
  </constraints>
</instance>
