BEGIN TRANSACTION;
CREATE TABLE activities (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        kind TEXT NOT NULL CHECK (kind IN ('round', 'poll')),
        number INTEGER NOT NULL,
        content TEXT NOT NULL,  -- JSON: a round's C, or a poll's words.
        step INTEGER NOT NULL DEFAULT 0,  -- Of the reveal. At 0 answers are taken, and hidden.
        revision INTEGER NOT NULL DEFAULT 0,  -- Rises when someone is removed or renamed.
        theory TEXT NOT NULL DEFAULT '{}'  -- JSON: what has been solved for these answers.
    );
INSERT INTO "activities" VALUES(1,'NDWPJ','round',1,'{"C": 1.0}',6,0,'{"equilibrium":{"mean":0.29999999999990784,"won":0.3999999999999725,"rank":2,"rank_by_wins":2,"status":"proved","plans":[5],"heatmaps":[[{"width":1.0,"is_capped":false,"shares":[[[0.0,0.0,0.5,0.0,0.0,0.0,0.5],[0.5,0.0,0.5,0.0,0.0,0.0,0.0],[0.5,0.0,0.5,0.0,0.0,0.0,0.0]],[[0.2,0.2,0.2,0.2,0.2,0.0,0.0],[0.2,0.2,0.2,0.2,0.2,0.0,0.0],[0.2,0.2,0.2,0.2,0.2,0.0,0.0]]]}]]},"reply":{"mean":1.0,"won":1.0,"rank":1,"rank_by_wins":1,"plan":[[[0.0,3.0,3.0]]],"exact":true,"proved":1.000000000030198}}');
INSERT INTO "activities" VALUES(2,'NDWPJ','poll',1,'{"lesson": "2-the-graph", "title": "The graph''s advantage", "introduction": "Robots move along roads, and only one step. Player 1 has **4 robots** at the Hub.\nPlayer 2 has **6** in the town of West. Every node counts the same, and an empty node\nis a tie.", "question": "Both play as well as they can. Whom does this game favour?", "choices": ["Player 1, with the smaller army.", "Neither: it is fair.", "Player 2, with the larger army."], "map": {"nodes": ["Hub", "West", "South", "Port", "East"], "positions": [[0.5, 0.119], [0.1, 0.405], [0.252, 0.881], [0.748, 0.881], [0.9, 0.405]], "edges": [[0, 1], [1, 0], [0, 2], [2, 0], [0, 3], [3, 0], [0, 4], [4, 0]], "lengths": null, "starts": [[4.0, 0.0, 0.0, 0.0, 0.0], [0.0, 6.0, 0.0, 0.0, 0.0]]}, "right": 0, "answer": "Player 1 can reach {{reach_1}} nodes and Player 2 only {{reach_2}}. A single robot takes a town\nthat the other side can''t get to, while Player 2''s spare robots have nowhere to go. The value is\n**{{value}}** for Player 1.\n\nGive Player 2 a road to every town, and numbers count again: the value becomes\n**{{value_with_all_roads}}**."}',1,0,'{}');
INSERT INTO "activities" VALUES(3,'NDWPJ','round',2,'{"C": 2.0}',0,0,'{}');
CREATE TABLE answers (
        activity INTEGER NOT NULL REFERENCES activities ON DELETE CASCADE,
        student INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
        answer TEXT NOT NULL,  -- JSON: a plan, or the index of a choice.
        PRIMARY KEY (activity, student)
    );
INSERT INTO "answers" VALUES(1,1,'[[[2.0, 2.0, 2.0]]]');
INSERT INTO "answers" VALUES(1,2,'[[[6.0, 0.0, 0.0]]]');
INSERT INTO "answers" VALUES(2,2,'0');
INSERT INTO "answers" VALUES(3,1,'[[[4.0, 1.0, 1.0]]]');
CREATE TABLE games (
        room TEXT PRIMARY KEY REFERENCES rooms ON DELETE CASCADE,
        scenario TEXT NOT NULL  -- A scenario file.
    );
INSERT INTO "games" VALUES('NDWPJ','{"format": 1, "name": "Classic Blotto, 6 against 5", "nodes": ["1", "2", "3"], "edges": [["1", "2"], ["1", "3"], ["2", "1"], ["2", "3"], ["3", "1"], ["3", "2"]], "robots": {"kind": "homogeneous"}, "player1": [[6.0, 0.0, 0.0]], "player2": [[6.0, 0.0, 0.0]], "C": 1.0, "allow_stay": true, "node_weights": [1.0, 1.0, 1.0], "positions": [[0.5, 0.15], [0.85, 0.8], [0.15, 0.8]]}');
CREATE TABLE rooms (
        code TEXT PRIMARY KEY,
        title TEXT NOT NULL,
        created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
        names_hidden INTEGER NOT NULL DEFAULT 0,
        locked INTEGER NOT NULL DEFAULT 0,
        seats INTEGER NOT NULL DEFAULT 0,  -- How many have ever joined.
        showing INTEGER REFERENCES activities ON DELETE SET NULL,
        version INTEGER NOT NULL DEFAULT 0  -- Rises with every change.
    );
INSERT INTO "rooms" VALUES('NDWPJ','Classic Blotto, 6 against 5','2026-12-20T02:56:46Z',0,0,3,3,21);
CREATE TABLE students (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        seat INTEGER NOT NULL,
        name TEXT NOT NULL,
        folded_name TEXT NOT NULL,
        token TEXT,  -- SHA-256 of the phone's secret. Without one, a new phone may take the name.
        from_table INTEGER NOT NULL DEFAULT 0,
        UNIQUE (room, folded_name),
        UNIQUE (room, token)
    );
INSERT INTO "students" VALUES(1,'NDWPJ',1,'=1+1','=1+1','6644d39e38721b69c717cda3d7caf32a2589c7b616af85240d8579c999598be7',0);
INSERT INTO "students" VALUES(2,'NDWPJ',2,'東京','東京','6bcbb733e4533292760a14ac5daa0c359252da400b194a0454412ecebfe2ab8c',0);
INSERT INTO "students" VALUES(3,'NDWPJ',3,'Idle','idle','9374bd0e51d8fa2a625ffc89a939b27556b5f990488cc18d55a7c6243d9b8ae0',0);
CREATE INDEX activities_by_room ON activities (room);
CREATE INDEX answers_by_student ON answers (student);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('students',3);
INSERT INTO "sqlite_sequence" VALUES('activities',3);
COMMIT;
PRAGMA user_version = 1;
