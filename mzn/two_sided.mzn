% A mixed-model assembly line with a crew at each station: the two-sided line with skilled operators of
% Fattahi, Samouei and Zandieh, and the multi-manned line.
%
% `linewright export FILE --to minizinc` writes this model with its data.
% Everything counts from 0. A station has a crew of operators, which is a left and a right one on a
% two-sided line. A workplace is one operator's, and those of a station follow each other. A team is
% the operators who do one task.

include "cumulative.mzn";
include "disjunctive.mzn";

% ---- Parameters

0..7: goal;                                % 0 (mated) stations, 1 operators, 2 labour cost, 3 moves,
                                           % 4 move cost, 6 side moves, 7 cycle time
array[0..3] of int: lower;                 % for the goals 0, 1, 2 and 7
array[0..7] of int: caps;                  % by goal; -1: no limit
array[int] of int: weight;                 % one entry, for the goal
array[int] of int: limit;

int: slots;
int: crew_size;
bool: has_sides;                           % if not, a crew's operators are alike, and share the station
bool: counts_turns;                        % the last model only orders tasks that take no time
array[int] of int: cycle_time;             % by model
array[int] of int: available;              % by skill
array[int] of set of int: operators_of;    % by task: who of a crew may do it
set of int: MODEL = 0..length(cycle_time) - 1;
set of int: SKILL = 0..length(available) - 1;
set of int: TASK = 0..length(operators_of) - 1;
set of int: STATION = 0..slots - 1;
set of int: OPERATOR = 0..crew_size - 1;
set of int: WORKPLACE = 0..crew_size * slots - 1;
int: NO_SKILL = -1;
int: LONGEST_CLOCK = 500000000;            % twice this still fits 32 bits

array[TASK, SKILL, MODEL] of int: time;    % a task takes time in at least one model
array[TASK] of set of SKILL: able;
array[TASK] of int: needed;                % the size of its team
array[int] of set of TASK: positions;      % the tasks at each
array[int, 1..2] of TASK: arcs;
array[int, 1..2] of TASK: unordered;          % pairs that may share an operator or a position
array[int] of set of TASK: together;
array[int] of set of TASK: apart;
array[int] of set of TASK: types;          % the tasks of each station type
int: max_types;
array[int] of int: capacity;               % of one side, or else of one station
array[int, int] of int: amounts;           % by capacity and task
array[TASK] of STATION: earliest;
array[TASK] of STATION: latest;
array[TASK] of set of int: allowed;        % mated stations; empty if all are
array[STATION] of bool: alike;               % no rule tells it from the one before
array[TASK] of int: current;               % its mated station today; -1: it is new
array[TASK] of int: current_side;          % its operator today; -1: not known
array[TASK] of int: move_cost;
int: max_open;                             % mated stations with tasks
array[SKILL] of int: skill_cost;

array[MODEL] of int: cycle = array1d(MODEL, cycle_time);
array[int, TASK] of int: amount = array2d(1..length(capacity), TASK, amounts);

% ---- Decisions

array[TASK] of var WORKPLACE: workplace_of;    % of the first of its team
array[STATION, OPERATOR] of var NO_SKILL..max(SKILL): skill_at :: add_to_output;
array[TASK, MODEL] of var 0..max(cycle): start :: add_to_output;
array[TASK] of var SKILL: done_by;             % the skill of the first of its team
array[index_set_1of2(unordered)] of var bool: in_listed_order;

array[TASK] of var STATION: station_of :: add_to_output =
  array1d(TASK, [workplace_of[t] div crew_size | t in TASK]);
array[TASK] of var OPERATOR: operator_of =
  array1d(TASK, [workplace_of[t] mod crew_size | t in TASK]);
array[TASK, OPERATOR] of var 0..1: is_with :: add_to_output;
array[WORKPLACE] of var int: skill_of = array1d(WORKPLACE, skill_at);
array[TASK, MODEL] of var int: duration =
  array2d(TASK, MODEL, [max(k in skills_of(t))(time[t, k, m]) | t in TASK, m in MODEL]);
array[STATION] of var bool: is_open =
  array1d(STATION, [max(o in OPERATOR)(skill_at[p, o]) != NO_SKILL | p in STATION]);
set of int: KEPT = {t | t in TASK where current[t] >= 0};
array[0..7] of var int: total = array1d(0..7, [
  sum(is_open),
  sum(s in WORKPLACE)(skill_of[s] != NO_SKILL),
  sum(s in WORKPLACE, k in SKILL)(skill_cost[k] * (skill_of[s] = k)),
  sum(t in KEPT)(station_of[t] != current[t]),
  sum(t in KEPT)(move_cost[t] * (station_of[t] != current[t])),
  0,
  sum(t in KEPT where current_side[t] >= 0)(
    station_of[t] = current[t] /\ operator_of[t] != current_side[t]),
  if goal = 7 then max(t in TASK, m in 0..max(MODEL) - counts_turns)(start[t, m] + duration[t, m])
  else lower[3] endif]);
array[int] of var int: objectives :: add_to_output = [total[goal]];

% Only a two-sided line has skills, and there a team is the whole crew.
function array[int] of var SKILL: skills_of(TASK: t) =
  if needed[t] > 1 /\ has_sides then [done_by[t], max(0, skill_at[station_of[t], 1])] else [done_by[t]] endif;

predicate works_on(WORKPLACE: s, TASK: t) =
  if needed[t] = 1 then workplace_of[t] = s
  else station_of[t] = s div crew_size /\ is_with[t, s mod crew_size] = 1 endif;

% Rules about a station hold for each side, or else for the whole crew.
set of int: PLACE = if has_sides then WORKPLACE else STATION endif;
predicate is_in(TASK: t, PLACE: s) = if has_sides then works_on(s, t) else station_of[t] = s endif;
predicate share_a_place(TASK: one, TASK: other) =
  if has_sides /\ needed[one] = 1 /\ needed[other] = 1 then workplace_of[one] = workplace_of[other]
  else station_of[one] = station_of[other] endif;

predicate take_turns(TASK: one, TASK: other) =
  if exists(tasks in positions)({one, other} subset tasks) then station_of[one] = station_of[other]
  elseif needed[one] = 1 /\ needed[other] = 1 then workplace_of[one] = workplace_of[other]
  else station_of[one] = station_of[other] /\ exists(o in OPERATOR)(is_with[one, o] + is_with[other, o] = 2)
  endif;

predicate waits_for(TASK: later, TASK: earlier) =
  forall(m in MODEL)(start[earlier, m] + duration[earlier, m] <= start[later, m]);

% ---- Rules

% A task stays with its operators, in its window and in its allowed mated stations.
constraint forall(t in TASK where card(allowed[t]) > 0)(station_of[t] in allowed[t]);
constraint forall(t in TASK)(
  workplace_of[t] in {crew_size * p + o | p in earliest[t]..latest[t], o in array1d(TASK, operators_of)[t]});

% A task has as many operators as it needs.
constraint forall(t in TASK)(
  sum(o in OPERATOR)(is_with[t, o]) = needed[t] /\ is_with[t, operator_of[t]] = 1 /\
  forall(o in OPERATOR)(is_with[t, o] = 1 -> operator_of[t] <= o));

% A workplace has an operator exactly if it has a task, and that operator can do its tasks.
constraint forall(s in WORKPLACE)(skill_of[s] != NO_SKILL <-> exists(t in TASK)(works_on(s, t)));
constraint forall(t in TASK)(done_by[t] = skill_of[workplace_of[t]] /\ forall(k in skills_of(t))(k in able[t]));
constraint forall(k in SKILL)(sum(s in WORKPLACE)(skill_of[s] = k) <= array1d(SKILL, available)[k]);

% Every model is done within the cycle.
constraint forall(t in TASK, m in MODEL)(start[t, m] + duration[t, m] <= cycle[m]);

% A task waits for its predecessors in its own mated station, whichever operator has them.
constraint forall(a in index_set_1of2(arcs))(
  let { TASK: before = arcs[a, 1]; TASK: after = arcs[a, 2] } in
  station_of[before] <= station_of[after] /\
  (station_of[before] = station_of[after] -> waits_for(after, before)));

% An operator has one order for all models, and so has a position.
% MiniZinc 2.6 mistranslates a predicate that is called on both sides of implications, so it is named.
constraint forall(r in index_set_1of2(unordered))(
  let { TASK: one = unordered[r, 1]; TASK: other = unordered[r, 2]; var bool: in_turn } in
  (in_turn <-> take_turns(one, other)) /\
  (in_listed_order[r] -> in_turn /\ waits_for(other, one)) /\
  (in_turn -> in_listed_order[r] \/ waits_for(one, other)));

% No more mated stations are open than exist.
constraint total[0] <= max_open;

% Zoning.
constraint forall(group in together, one, other in group where one < other)(share_a_place(one, other));
constraint forall(group in apart, one, other in group where one < other)(not share_a_place(one, other));

% A side or a station holds few types of task, and keeps within each capacity.
constraint forall(s in PLACE)(sum(tasks in types)(exists(t in tasks)(is_in(t, s))) <= max_types);
constraint forall(s in PLACE, k in 1..length(capacity))(
  sum(t in TASK)(amount[k, t] * is_in(t, s)) <= array1d(capacity)[k]);

% Of operators who are alike, those with tasks come first.
constraint symmetry_breaking_constraint(forall(p in STATION, o in OPERATOR where o > 0 /\ not has_sides)(
  skill_at[p, o] <= skill_at[p, o - 1]));

% Of mated stations that are alike, the empty ones stand last.
constraint symmetry_breaking_constraint(forall(p in STATION where alike[p])(is_open[p] -> is_open[p - 1]));

% An operator's work alone fits the cycle.
constraint redundant_constraint(forall(s in WORKPLACE, m in MODEL)(
  sum(t in TASK)(min(k in able[t])(time[t, k, m]) * works_on(s, t)) <= cycle[m]));

% On a clock that runs on from one mated station to the next, each operator does one task at a time.
constraint redundant_constraint(forall(m in MODEL where slots * cycle[m] < LONGEST_CLOCK)(
  let {
    array[TASK] of var int: begins = array1d(TASK, [cycle[m] * station_of[t] + start[t, m] | t in TASK]);
    array[TASK] of int: least = array1d(TASK, [min(k in able[t])(time[t, k, m]) | t in TASK]);
    set of TASK: timed = {t | t in TASK where least[t] > 0};
  } in
  (card(timed) > 2 -> cumulative([begins[t] | t in timed], [least[t] | t in timed], [needed[t] | t in timed], crew_size)) /\
  forall(o in OPERATOR)(
    let { set of TASK: own = {t | t in timed where array1d(TASK, operators_of)[t] = {o}} } in
    card(own) > 1 -> disjunctive([begins[t] | t in own], [least[t] | t in own]))));

% ---- Search: fill the line from the front, then staff it, then order each station.

constraint forall(g in 0..2)(total[g] >= lower[g]) /\ total[7] >= lower[3];
constraint forall(g in 0..7 where caps[g] >= 0)(total[g] <= caps[g]);
constraint forall(i in index_set(objectives))(objectives[i] <= array1d(limit)[i]);

solve :: seq_search([
    int_search(workplace_of, smallest, indomain_min),
    int_search(array1d(is_with), input_order, indomain_max),
    int_search(skill_of, input_order, indomain_min),
    bool_search(in_listed_order, input_order, indomain_max),
    int_search(array1d(start), input_order, indomain_min)])
  minimize sum(i in index_set(objectives))(array1d(weight)[i] * objectives[i]);
