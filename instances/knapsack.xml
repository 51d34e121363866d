<!-- Pack the most value into a weight of 15. The optimum is 29. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="take" size="[5]"> 0 1 </array>
  </variables>
  <constraints>
    <sum> <list> take[] </list> <coeffs> 7 5 4 3 6 </coeffs> <condition> (le,15) </condition> </sum>
  </constraints>
  <objectives>
    <maximize type="sum"> <list> take[] </list> <coeffs> 13 10 7 6 11 </coeffs> </maximize>
  </objectives>
</instance>
