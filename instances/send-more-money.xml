<!-- SEND + MORE = MONEY, with a different digit for each letter. 1 solution. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="s"> 1..9 </var>
    <var id="e"> 0..9 </var>
    <var id="n"> 0..9 </var>
    <var id="d"> 0..9 </var>
    <var id="m"> 1..9 </var>
    <var id="o"> 0..9 </var>
    <var id="r"> 0..9 </var>
    <var id="y"> 0..9 </var>
  </variables>
  <constraints>
    <allDifferent id="digits"> s e n d m o r y </allDifferent>
    <sum id="addition">
      <list> s e n d m o r e m o n e y </list>
      <coeffs> 1000 100 10 1 1000 100 10 1 -10000 -1000 -100 -10 -1 </coeffs>
      <condition> (eq,0) </condition>
    </sum>
  </constraints>
</instance>
