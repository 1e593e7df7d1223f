% The order in which a day's units are launched on a mixed-model line.
%
% `linewright export FILE --to minizinc` writes this model with its data.
% Models, colours and places count from 0. Units launched before have the places below 0.

include "global_cardinality.mzn";

% ---- Parameters

array[int] of 0..4: measures;              % overload, violations, minor ones, colour changes, unevenness
array[int] of int: demand;                 % by model
array[int] of int: colour;
int: last_colour;                          % -1: nothing was launched before
int: max_run;                              % 0: no limit
array[int] of set of int: users;           % by option: the models that have it
array[int] of int: at_most;
array[int] of int: in_any;
array[int] of int: counts_in;              % its measure
int: history;
array[int] of set of int: used_at;         % the earlier places that have it
bool: open_end;
array[int, int] of int: extra;             % by station and model: its time less the cycle
array[int] of int: slack;                  % by station: its window less the cycle
array[int] of int: copies;
int: rounding;                             % the unevenness that whole units cannot avoid
array[int] of int: weight;                 % one entry for each objective
array[int] of int: limit;
int: NO_LIMIT = 2147483646;

int: units = sum(demand);
set of int: PLACE = 0..units - 1;
set of int: MODEL = 0..length(demand) - 1;
set of int: GOAL = index_set(measures);

% ---- Decisions

array[PLACE] of var MODEL: model;
array[1..units, 1..card(MODEL)] of var 0..1: at :: add_to_output =
  array2d(1..units, 1..card(MODEL), [model[k] = m | k in PLACE, m in MODEL]);
array[PLACE] of var int: paint = array1d(PLACE, [colour[model[k] + 1] | k in PLACE]);

% ---- Rules

% Each model's demand is met.
constraint global_cardinality(model, [m | m in MODEL], demand);

% No colour runs for too long.
constraint forall(k in max_run..units - 1 where max_run > 0)(
  exists(j in k - max_run..k - 1)(paint[j] != paint[j + 1]));

% ---- Measures

function var int: overload(int: s) = let {
    array[PLACE] of var int: work = array1d(PLACE, [extra[s, model[k] + 1] | k in PLACE]);
    array[0..units + copies[s] - 1] of var 0..slack[s]: late;
    constraint forall(k in 0..copies[s] - 1)(late[k] = 0);
    constraint forall(k in PLACE)(late[k + copies[s]] = max(0, min(slack[s], late[k] + work[k])));
  } in sum(k in PLACE)(max(0, late[k] + work[k] - slack[s]));

function var int: violations(int: o) =
  sum(first in -min(history, in_any[o] - 1)..units - if open_end then 1 else in_any[o] endif)(
    max(0, sum(k in first..min(units, first + in_any[o]) - 1)(
      if k < 0 then k in used_at[o] else model[k] in users[o] endif) - at_most[o]));

function var int: colour_changes() =
  (last_colour >= 0 /\ paint[0] != last_colour) + sum(k in 1..units - 1)(paint[k - 1] != paint[k]);

% In sixths of 1 / units, above `rounding`.
function var int: unevenness(int: m) = let {
    array[0..units] of var 0..demand[m + 1]: done;
    constraint done[0] = 0 /\ forall(k in PLACE)(done[k + 1] = done[k] + (model[k] = m));
  } in sum(k in 1..units)(let {
      int: nearest = (2 * k * demand[m + 1] + units) div (2 * units);
      var int: off = done[k] - nearest;
    } in 6 * units * (off * off) + 12 * (units * nearest - k * demand[m + 1]) * off);

array[GOAL] of var 0..NO_LIMIT: objectives :: add_to_output;
constraint forall(i in GOAL)(objectives[i] <= limit[i] /\ objectives[i] =
  if weight[i] = 0 /\ limit[i] = NO_LIMIT then 0
  elseif measures[i] = 0 then sum(s in index_set(slack))(overload(s))
  elseif measures[i] = 3 then colour_changes()
  elseif measures[i] = 4 then rounding + sum(m in MODEL)(unevenness(m))
  else sum(o in index_set(users) where counts_in[o] = measures[i])(violations(o)) endif);

% ---- Search: from the first place on, with the models in turn. Chuffed has no random choice.

solve :: int_search([at[k + 1, (k + m) mod card(MODEL) + 1] | k in PLACE, m in MODEL],
    input_order, indomain_max)
  minimize sum(i in GOAL)(weight[i] * objectives[i]);
