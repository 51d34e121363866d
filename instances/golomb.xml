<!-- The shortest ruler with 7 marks whose distances all differ. The optimum is 25. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="m" size="[7]"> 0..49 </array>
  </variables>
  <constraints>
    <instantiation> <list> m[0] </list> <values> 0 </values> </instantiation>
    <slide id="ordered">
      <list> m[] </list>
      <intension> lt(%0,%1) </intension>
    </slide>
    <allDifferent id="distances">
      sub(m[1],m[0]) sub(m[2],m[0]) sub(m[3],m[0]) sub(m[4],m[0]) sub(m[5],m[0]) sub(m[6],m[0])
      sub(m[2],m[1]) sub(m[3],m[1]) sub(m[4],m[1]) sub(m[5],m[1]) sub(m[6],m[1])
      sub(m[3],m[2]) sub(m[4],m[2]) sub(m[5],m[2]) sub(m[6],m[2])
      sub(m[4],m[3]) sub(m[5],m[3]) sub(m[6],m[3])
      sub(m[5],m[4]) sub(m[6],m[4])
      sub(m[6],m[5])
    </allDifferent>
  </constraints>
  <objectives>
    <minimize> m[6] </minimize>
  </objectives>
</instance>
