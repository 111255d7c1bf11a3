within LocalEnergy;
package Storage "Water tanks and an ice store"
end Storage;
