<!-- The shortest ruler with 8 marks whose distances all differ. The optimum is 34. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="m" size="[8]"> 0..64 </array>
  </variables>
  <constraints>
    <instantiation> <list> m[0] </list> <values> 0 </values> </instantiation>
    <slide id="ordered">
      <list> m[] </list>
      <intension> lt(%0,%1) </intension>
    </slide>
    <allDifferent id="distances">
      sub(m[1],m[0]) sub(m[2],m[0]) sub(m[3],m[0]) sub(m[4],m[0]) sub(m[5],m[0]) sub(m[6],m[0]) sub(m[7],m[0])
      sub(m[2],m[1]) sub(m[3],m[1]) sub(m[4],m[1]) sub(m[5],m[1]) sub(m[6],m[1]) sub(m[7],m[1])
      sub(m[3],m[2]) sub(m[4],m[2]) sub(m[5],m[2]) sub(m[6],m[2]) sub(m[7],m[2])
      sub(m[4],m[3]) sub(m[5],m[3]) sub(m[6],m[3]) sub(m[7],m[3])
      sub(m[5],m[4]) sub(m[6],m[4]) sub(m[7],m[4])
      sub(m[6],m[5]) sub(m[7],m[5])
      sub(m[7],m[6])
    </allDifferent>
  </constraints>
  <objectives>
    <minimize> m[7] </minimize>
  </objectives>
</instance>
