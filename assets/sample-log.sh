#!/bin/sh
# Prints sample-log.csv. With VCC off the bq2002E leaves its current source on, so the charge runs past the peak.
echo "# Simulated and not measured: four NiMH AA cells of 1.8 Ah charged at 1C in Charger Workbench"
echo "time_s,pack_V,current_A,temp_C"
"${1:-charger-workbench}" run --preset bq2002e-nimh --set vcc=0 --until 66min \
    --csv /dev/stdout --signals v_pack,i_pack,t_sensor --interval 5s |
    awk -F, '/^[0-9]+,/ { printf "%d,%.3f,%.3f,%.2f\n", $1, $2, $3, $4 }'
