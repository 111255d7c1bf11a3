within Xanthi;
package Components "Parts that only this plant has"
end Components;
