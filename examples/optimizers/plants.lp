\ Which plants to build, and how much of the demand of 100 each is to meet.
Minimize
 cost: 300 build_coal + 4 coal + 200 build_gas + 7 gas + 900 build_wind + wind + 700 build_solar + 2 solar
Subject To
 demand: coal + gas + wind + solar = 100
 coal_size: coal - 80 build_coal <= 0
 gas_size: gas - 70 build_gas <= 0
 wind_size: wind - 55 build_wind <= 0
 solar_size: solar - 35 build_solar <= 0
Binary
 build_coal build_gas build_wind build_solar
End
