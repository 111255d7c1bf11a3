within LocalEnergy;
package Icons "Icons to extend from"
end Icons;
