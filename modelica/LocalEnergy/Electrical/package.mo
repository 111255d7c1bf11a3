within LocalEnergy;
package Electrical "Generation, loads, storage and the grid, as flows of active power"
end Electrical;
