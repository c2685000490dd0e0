-- A sweep's checkpoint in format 1. Every later release must open it, so never edit it.
PRAGMA application_id = 1131766375;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE finished (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO "finished" VALUES('0af700701daac2a370b930a677dd691e','{"status": "infeasible", "objective": null, "bound": null}');
INSERT INTO "finished" VALUES('7823442ce50e6621f1936f93d89bf70b','{"status": "optimal", "objective": 32, "bound": 32, "x": 8, "y": 4, "cost": 20}');
INSERT INTO "finished" VALUES('8d9e36d22f38b73d16125f2ba8cb6371','{"status": "optimal", "objective": 14, "bound": 14, "x": 4, "y": 3.5, "cost": 18.5}');
CREATE TABLE problem (kind TEXT NOT NULL, fingerprint TEXT NOT NULL);
INSERT INTO "problem" VALUES('sweep','49d1fb9b55b6e971883112a945f95052afe46c9010e8b538144684551c9c896a');
COMMIT;
