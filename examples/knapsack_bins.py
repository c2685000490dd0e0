"""A knapsack problem, solved as a collection of bins of size 1 × aᵢ × xᵢ."""

import cubage

values, weights, capacity = [3, 5, 9], [2, 4, 5], 17

model = cubage.knapsack_as_bins(values, weights, capacity)
result = cubage.solve(model)
figures = model.evaluate(result.solution).values

for value, weight, height in zip(values, weights, result.solution.values(), strict=True):
    print(f"Bin 1 × {value} × {height}: take {height - 1} of the item that weighs {weight}.")
print(f"The bins hold {figures['volume']}, so the knapsack is worth {figures['value']}.")
