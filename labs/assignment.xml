<!-- Give each of 20 workers a job of their own, at the least total price. Row w has worker w's price for each job. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="job" size="[20]"> 0..19 </array>
    <array id="price" size="[20]"> 10..99 </array>
  </variables>
  <constraints>
    <allDifferent id="own"> job[] </allDifferent>
    <group id="rate">
      <element> <list> %... </list> <index> %0 </index> <value> %1 </value> </element>
      <args> job[0] price[0] 27 82 18 42 25 73 67 70 93 58 36 22 72 13 59 65 87 10 99 67 </args>
      <args> job[1] price[1] 85 23 50 13 12 13 93 79 11 58 97 37 64 13 77 38 66 73 80 39 </args>
      <args> job[2] price[2] 96 38 68 47 12 63 81 92 22 33 90 47 25 52 74 64 74 95 34 48 </args>
      <args> job[3] price[3] 73 74 60 85 14 71 41 61 63 95 32 56 80 99 96 57 21 66 94 75 </args>
      <args> job[4] price[4] 76 60 57 72 13 70 15 49 88 85 84 60 92 31 31 74 39 11 35 79 </args>
      <args> job[5] price[5] 61 75 54 83 55 68 44 94 80 87 10 59 75 26 76 81 36 64 17 71 </args>
      <args> job[6] price[6] 80 35 74 62 72 55 63 54 10 78 79 89 88 52 68 86 13 39 91 32 </args>
      <args> job[7] price[7] 33 21 80 42 14 96 19 20 12 67 11 45 41 44 24 89 33 54 47 18 </args>
      <args> job[8] price[8] 42 77 31 94 44 92 47 68 99 51 73 70 24 13 49 59 53 63 34 43 </args>
      <args> job[9] price[9] 75 36 87 65 12 38 12 60 28 14 30 67 74 96 64 79 38 90 98 76 </args>
      <args> job[10] price[10] 77 93 13 60 96 83 51 94 90 64 17 48 26 37 16 49 19 19 49 48 </args>
      <args> job[11] price[11] 82 42 26 11 81 14 85 37 82 68 31 89 75 14 58 35 54 22 36 83 </args>
      <args> job[12] price[12] 85 34 73 23 95 59 47 74 73 12 51 88 61 46 12 30 35 51 82 27 </args>
      <args> job[13] price[13] 37 44 96 22 58 80 54 97 78 72 78 40 18 15 20 27 31 31 78 37 </args>
      <args> job[14] price[14] 86 74 42 57 53 53 24 47 40 87 72 27 84 80 23 51 15 62 19 58 </args>
      <args> job[15] price[15] 53 24 88 85 58 19 83 80 38 82 20 44 56 47 82 78 24 68 45 23 </args>
      <args> job[16] price[16] 11 88 95 11 21 62 24 15 34 40 85 63 30 24 67 31 97 40 30 23 </args>
      <args> job[17] price[17] 79 47 80 42 71 50 22 36 93 50 15 13 11 47 86 50 67 60 50 61 </args>
      <args> job[18] price[18] 50 86 68 24 42 37 89 79 98 70 94 55 43 33 79 36 49 35 41 56 </args>
      <args> job[19] price[19] 21 67 21 93 83 92 53 39 59 49 15 51 33 50 84 48 41 52 22 79 </args>
    </group>
  </constraints>
  <objectives>
    <minimize type="sum"> price[] </minimize>
  </objectives>
</instance>
