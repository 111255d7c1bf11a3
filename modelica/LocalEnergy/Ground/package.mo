within LocalEnergy;
package Ground "Borehole heat exchangers"
end Ground;
