within LocalEnergy;
package Solar "Solar thermal collectors"
end Solar;
