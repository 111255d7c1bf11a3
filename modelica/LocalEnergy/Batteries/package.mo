within LocalEnergy;
package Batteries "Equivalent circuits of cells, and packs of them"
end Batteries;
